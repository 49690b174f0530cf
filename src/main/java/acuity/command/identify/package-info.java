/** The published methods that identify a blur, each with its own parameters. */
package acuity.command.identify;
