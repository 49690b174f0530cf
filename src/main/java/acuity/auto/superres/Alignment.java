package acuity.auto.superres;

import acuity.model.noise.NoiseModel;
import java.util.List;

/**
 * The frames, brought into agreement with a template of them all.
 *
 * @param noise of one frame, in normalised units, with all that the model leaves unexplained
 * @param frames how many whole frames the template holds
 * @param local whether the views follow local motion
 */
record Alignment(
    List<View> views,
    Template template,
    Tolerance tolerance,
    NoiseModel noise,
    double frames,
    boolean local) {}
