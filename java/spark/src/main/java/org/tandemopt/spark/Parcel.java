package org.tandemopt.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A value on its way between JVMs, which each decodes once. It travels in Java's serialised form whatever {@code
 * spark.serializer} is, since Kryo cannot restore a problem's lambdas and records.
 */
final class Parcel<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] bytes;
    private transient @Nullable T content;

    Parcel(T content) {
        ByteArrayOutputStream encoded = new ByteArrayOutputStream();
        try (ObjectOutputStream stream = new ObjectOutputStream(encoded)) {
            stream.writeObject(content);
        } catch (NotSerializableException e) {
            throw new IllegalArgumentException(
                    "the model cannot be sent to executors: a callback holds a " + e.getMessage()
                            + ", which is not Serializable",
                    e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes = encoded.toByteArray();
    }

    Broadcast<Parcel<T>> broadcast(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(this);
    }

    @SuppressWarnings("unchecked") // The constructor encoded a T.
    synchronized T content() {
        if (content == null) {
            try (ObjectInputStream stream = new TaskObjectStream(bytes)) {
                content = (T) stream.readObject();
            } catch (IOException | ClassNotFoundException e) {
                throw new IllegalStateException("cannot restore what another JVM of this job sent: " + e, e);
            }
        }
        return content;
    }

    /** Finds the user's classes too when Tandem is on the executor's own class path, and they are not. */
    private static final class TaskObjectStream extends ObjectInputStream {
        TaskObjectStream(byte[] bytes) throws IOException {
            super(new ByteArrayInputStream(bytes));
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass wanted) throws IOException, ClassNotFoundException {
            try {
                return Class.forName(
                        wanted.getName(), false, Thread.currentThread().getContextClassLoader());
            } catch (ClassNotFoundException e) {
                return super.resolveClass(wanted);
            }
        }
    }
}
