from importlib import import_module

from lmdesk.cli.arguments import COMMAND_MODULES


def test_the_table_names_the_commands_of_each_module():
    for module, names in COMMAND_MODULES.items():
        commands = import_module(f"lmdesk.cli.{module}").COMMANDS
        assert tuple(command.name for command in commands) == names
