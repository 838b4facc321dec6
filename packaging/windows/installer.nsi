; Installs lmdesk for one user, without administrator's rights.
; installers/windows.py defines VERSION, FROZEN, ICON, OUTPUT, TARGET and COMPRESSOR.
Target ${TARGET}
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
Name "lmdesk"
OutFile "${OUTPUT}"

!define REMOVAL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\lmdesk"
!define FOLDER_MENU_KEY "Software\Classes\Directory\shell\lmdesk"
; Not $LOCALAPPDATA\lmdesk, which holds the user's data.
InstallDir "$LOCALAPPDATA\Programs\lmdesk"
InstallDirRegKey HKCU "${REMOVAL_KEY}" "InstallLocation"

!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\lmdeskw.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!define STILL_RUNNING "lmdesk is still running, perhaps in the tray. Quit it first."

; Windows refuses to open a running program for writing.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL "${STILL_RUNNING}" /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; Nothing goes until all of it can, so that giving up leaves a working program.
!macro DeleteFiles
  !insertmacro WaitUntilClosed "lmdeskw.exe"
  !insertmacro WaitUntilClosed "lmdesk.exe"
  Delete "$INSTDIR\lmdeskw.exe"
  Delete "$INSTDIR\lmdesk.exe"
  RMDir /r "$INSTDIR\_internal"
!macroend

Section Install
  ; An older version's libraries must not linger among the new ones.
  ${If} ${FileExists} "$INSTDIR\uninstall.exe"
    !insertmacro DeleteFiles
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${FROZEN}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\lmdesk.lnk" "$INSTDIR\lmdeskw.exe"

  WriteRegStr HKCU "${FOLDER_MENU_KEY}" "" "Search with lmdesk"
  WriteRegStr HKCU "${FOLDER_MENU_KEY}" "Icon" "$INSTDIR\lmdeskw.exe"
  WriteRegStr HKCU "${FOLDER_MENU_KEY}\command" "" '"$INSTDIR\lmdeskw.exe" "%1"'

  WriteRegStr HKCU "${REMOVAL_KEY}" "DisplayName" "lmdesk"
  WriteRegStr HKCU "${REMOVAL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${REMOVAL_KEY}" "DisplayIcon" "$INSTDIR\lmdeskw.exe"
  WriteRegStr HKCU "${REMOVAL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${REMOVAL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${REMOVAL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${REMOVAL_KEY}" "NoRepair" 1
SectionEnd

Section Uninstall
  !insertmacro DeleteFiles
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\lmdesk.lnk"
  DeleteRegKey HKCU "${FOLDER_MENU_KEY}"
  DeleteRegValue HKCU "Software\Microsoft\Windows\CurrentVersion\Run" "lmdesk"
  DeleteRegKey HKCU "${REMOVAL_KEY}"
SectionEnd
