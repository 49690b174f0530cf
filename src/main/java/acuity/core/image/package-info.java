/** Float images, their arithmetic, borders and statistics, and their ImgLib2 views. Internal. */
package acuity.core.image;
