/**
 * The task commands. Subpackages hold the published algorithms and the tools, one for each submenu.
 *
 * <p>The names of the command classes and of their parameters are public API.
 */
package acuity.command;
