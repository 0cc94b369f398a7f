package org.tandemopt.internal.method.primaldual;

public final class T {
    static final java.util.Map<String, Double> M = new java.util.HashMap<>();

    public static void set(String t) {
        M.clear();
        for (String s : t.split(",")) {
            if (s.contains("=")) M.put(s.split("=")[0], Double.parseDouble(s.split("=")[1]));
        }
    }

    static double get(String name, double fallback) {
        Double d = M.get(name);
        return d == null ? fallback : d;
    }

    static boolean on(String name) {
        return get(name, 1) != 0;
    }

    static boolean opt(String name) {
        return get(name, 0) != 0;
    }
}
