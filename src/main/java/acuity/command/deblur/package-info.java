/** The published methods of deblurring, each with its own parameters. */
package acuity.command.deblur;
