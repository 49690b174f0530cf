/** Short exposures through turbulent air: speckles, ripples and the blur they leave. Internal. */
package acuity.model.air;
