/** Commands that fuse the frames of a periodic motion, and rotated MRI scans. */
package acuity.command.fusion;
