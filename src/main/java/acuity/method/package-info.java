/** The algorithms, in one package for each subject, and the settings they share. Internal. */
package acuity.method;
