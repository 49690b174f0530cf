/** Reads and writes image files. Internal. */
package acuity.io;
