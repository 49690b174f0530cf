/** Runs commands from files to files: one job, or one for each file of a folder tree. Internal. */
package acuity.command.batch;
