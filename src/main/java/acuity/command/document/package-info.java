/** Commands for scans of printed text. */
package acuity.command.document;
