package org.tandemopt.benchmarks;

import org.tandemopt.model.Model;
import org.tandemopt.model.gallery.Gallery;

/** The scalable models, as a parameter of a benchmark. */
public enum GalleryModel {
    OPTIMAL_CONTROL,
    ELLIPTIC_CONTROL,
    LUKSAN_VLCEK;

    Model build(int variables) {
        return switch (this) {
            case OPTIMAL_CONTROL -> Gallery.optimalControl(variables);
            case ELLIPTIC_CONTROL -> Gallery.ellipticControl(variables);
            case LUKSAN_VLCEK -> Gallery.luksanVlcek(variables);
        };
    }
}
