/** The published methods of registration. */
package acuity.command.register;
