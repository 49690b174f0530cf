/** The published methods that enlarge a single image. */
package acuity.command.enlarge;
