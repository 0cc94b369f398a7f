package org.tandemopt.model;

import java.util.List;
import org.tandemopt.Callbacks;

/** Spells an item's name from the declarations, which are in order. An item outside them all is an unnamed row. */
record Names(List<Declaration> declarations) implements Callbacks.Names {
    @Override
    public String of(int index) {
        int low = 0;
        int high = declarations.size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            Declaration declaration = declarations.get(middle);
            int offset = index - declaration.first();
            if (offset < 0) {
                high = middle - 1;
            } else if (offset >= declaration.size()) {
                low = middle + 1;
            } else {
                return declaration.member(offset);
            }
        }
        return "_row[" + index + "]";
    }
}
