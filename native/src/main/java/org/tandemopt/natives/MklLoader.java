package org.tandemopt.natives;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.Inertia;
import org.tandemopt.linalg.SaddlePointMatrix;
import org.tandemopt.linalg.SymmetricPattern;

/** Loads MKL and the binding to it. MKL ends the process if it misses a file, so all are in place before any call. */
final class MklLoader {
    private static final String FOLDER = "mkl-2025.3";
    private static final int LP64 = 0;
    private static final int INTEL_OPENMP = 0;

    /** A JVM gives each library file to one class loader, so every further loader takes a copy of the binding. */
    private static final int MOST_CLASS_LOADERS = 100;

    private static boolean loaded;

    private MklLoader() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        Library binding = MklLibraries.binding();
        List<Library> libraries = MklLibraries.needed();
        try {
            link(LibraryFolder.inCache(FOLDER), libraries, binding);
        } catch (IOException | UnsatisfiedLinkError inCache) {
            linkInTemporaryFolder(libraries, binding, inCache);
        }
        // These override MKL_INTERFACE_LAYER and MKL_THREADING_LAYER, which may name libraries that are not there.
        if (Mkl.setInterfaceLayer(LP64) != LP64) {
            throw new FactorizerException("this process already uses MKL with 64-bit integers");
        }
        Mkl.setThreadingLayer(INTEL_OPENMP);
        loadKernels();
        loaded = true;
    }

    private static void linkInTemporaryFolder(List<Library> libraries, Library binding, Throwable inCache) {
        try {
            link(LibraryFolder.temporary(), libraries, binding);
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new FactorizerException(
                    "MKL can be loaded neither from the cache folder (" + inCache + ") nor from a temporary one (" + e
                            + "); set " + LibraryFolder.CACHE_VARIABLE + " to a writable folder with 500 MB free",
                    e);
        }
    }

    private static void link(LibraryFolder folder, List<Library> libraries, Library binding) throws IOException {
        folder.provide(libraries);
        String checksum = binding.checksum();
        for (int copy = 1; ; copy++) {
            Library named = binding.renamed("libjnitandem-" + checksum + "-" + copy + ".so");
            folder.provide(List.of(named));
            if (loadUnlessTaken(folder.pathOf(named), copy == MOST_CLASS_LOADERS)) {
                return;
            }
        }
    }

    private static boolean loadUnlessTaken(Path binding, boolean lastChance) {
        try {
            System.load(binding.toString());
            return true;
        } catch (UnsatisfiedLinkError e) {
            if (lastChance || !String.valueOf(e.getMessage()).contains("another classloader")) {
                throw e;
            }
            return false;
        }
    }

    /** MKL opens most of its files on first use, by when someone may have emptied the cache. */
    private static void loadKernels() {
        SaddlePointMatrix one = new SaddlePointMatrix(SymmetricPattern.of(1, new int[0], new int[0], new int[0]), 1);
        one.entries().set(0, 1);
        one.equilibrate();
        try (PardisoFactorizer factorizer = new PardisoFactorizer(one, new PardisoCall(one.pattern(), 1))) {
            factorizer.analyze();
            factorizer.factorize(false, new Inertia());
        }
    }
}
