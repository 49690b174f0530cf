/** The published methods of super-resolution. */
package acuity.command.superres;
