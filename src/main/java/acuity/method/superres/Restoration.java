package acuity.method.superres;

import java.util.List;

import acuity.core.image.Picture;

/**
 * The sharp scene on the whole canvas of a grid.
 *
 * @param changes the root-mean-square change in each iteration, in normalised units
 */
record Restoration(Picture scene, List<Double> changes) {}
