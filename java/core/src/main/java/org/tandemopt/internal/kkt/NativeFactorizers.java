package org.tandemopt.internal.kkt;

import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.FactorizerProvider;

/** Finds and loads each native factoriser once for the process, when it is first wanted. */
final class NativeFactorizers implements Function<String, @Nullable FactorizerProvider> {
    static final NativeFactorizers INSTANCE = new NativeFactorizers();

    private final Map<String, Optional<FactorizerProvider>> loaded = new ConcurrentHashMap<>();

    private NativeFactorizers() {}

    /** The loaded provider of that name, or null if it cannot be used here; the first such answer logs why. */
    @Override
    public @Nullable FactorizerProvider apply(String name) {
        return loaded.computeIfAbsent(name, NativeFactorizers::load).orElse(null);
    }

    private static Optional<FactorizerProvider> load(String name) {
        try {
            for (FactorizerProvider provider :
                    ServiceLoader.load(FactorizerProvider.class, FactorizerProvider.class.getClassLoader())) {
                if (provider.name().equals(name)) {
                    provider.load();
                    return Optional.of(provider);
                }
            }
            warn(name, "the artifact org.tandemopt:tandem-native is not on the class path");
        } catch (FactorizerException e) {
            warn(name, String.valueOf(e.getMessage()));
        } catch (ServiceConfigurationError | LinkageError e) {
            warn(name, e.toString());
        }
        return Optional.empty();
    }

    static void warn(String name, String reason) {
        System.getLogger("org.tandemopt")
                .log(Level.WARNING, "Using the Java factoriser in place of linear_solver=" + name + ": " + reason);
    }
}
