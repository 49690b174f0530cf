/** Linear solvers, image priors and the regularised fits that the methods share. Internal. */
package acuity.core.solver;
