/* The entry point of every command.  A program that has its own does not link this file. */
#include "cli/command.h"

int
main(int argc, char **argv)
{
	return command_main(&this_command, argc, argv);
}
