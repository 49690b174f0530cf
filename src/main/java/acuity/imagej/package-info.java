/** The ImageJ door: menus, dialogs, macros and result windows. Internal. */
package acuity.imagej;
