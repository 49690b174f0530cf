/** Converts between ImageJ's images and tables and the rasters of the methods. Internal. */
package acuity.command.data;
