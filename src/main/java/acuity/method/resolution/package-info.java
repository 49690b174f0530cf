/** Resolution, measured between independent images. Internal. */
package acuity.method.resolution;
