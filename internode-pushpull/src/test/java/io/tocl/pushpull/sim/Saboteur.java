package io.tocl.pushpull.sim;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.MethodModel;
import java.lang.constant.ConstantDescs;
import java.util.function.LongConsumer;

/** Loads a copy of the protocol and the simulator, in which one method does nothing, and returns true if anything. */
final class Saboteur extends ClassLoader {
    private final String type;
    private final String method;

    Saboteur(String type, String method) {
        super(Saboteur.class.getClassLoader());
        this.type = type;
        this.method = method;
    }

    LongConsumer storm() throws ReflectiveOperationException {
        return (LongConsumer) loadClass(Storm.class.getName()).getConstructor().newInstance();
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("io.tocl.pushpull.") && !name.startsWith("io.tocl.fragmenter.")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] code = name.equals(type) ? sabotage(file.readAllBytes()) : file.readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private byte[] sabotage(byte[] code) {
        ClassTransform hollow = (copy, part) -> {
            if (part instanceof MethodModel model && model.methodName().equalsString(method)) {
                boolean isVoid = model.methodTypeSymbol().returnType().equals(ConstantDescs.CD_void);
                copy.withMethodBody(
                        model.methodName(),
                        model.methodType(),
                        model.flags().flagsMask(),
                        isVoid ? CodeBuilder::return_ : body -> body.iconst_1().ireturn());
            } else {
                copy.with(part);
            }
        };
        return ClassFile.of().transformClass(ClassFile.of().parse(code), hollow);
    }
}
