/**
 * The public Java API: the seven tasks on ImgLib2 images. It needs no ImageJ or SciJava class.
 * Start at {@link acuity.api.Acuity}.
 */
package acuity.api;
