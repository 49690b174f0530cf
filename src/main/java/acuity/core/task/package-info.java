/** Threads, progress, cancellation and the one exception for bad input. Internal. */
package acuity.core.task;
