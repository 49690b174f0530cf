/**
 * One reader for each file format. A reader checks the header against the file's length, and leaves
 * the pixels on disk until a plane is asked for. Internal.
 */
package acuity.io.read;
