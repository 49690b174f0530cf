/** Reads and writes tables as text, the same in every locale. Internal. */
package acuity.io.table;
