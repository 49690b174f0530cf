/** The command-line door. Internal. */
package acuity.cli;
