/** Linear maps between images, each with its adjoint. Internal. */
package acuity.core.operator;
