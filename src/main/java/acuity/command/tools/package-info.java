/** Tools that make test data and PSFs, and that measure results. */
package acuity.command.tools;
