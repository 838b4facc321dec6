<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.lmdesk.lmdesk</id>
  <name>lmdesk</name>
  <summary>Search your files and see why each one ranks where it does</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      lmdesk indexes a folder and ranks its files with language models as you type. It explains
      every score term by term, and compares ranking methods side by side. It works in a window
      and on the command line, never uses the network, and writes nothing in the folder.
    </p>
  </description>
  <launchable type="desktop-id">lmdesk.desktop</launchable>
  <provides>
    <binary>lmdesk</binary>
    <mediatype>inode/directory</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
