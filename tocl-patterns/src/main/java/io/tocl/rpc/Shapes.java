package io.tocl.rpc;

import io.tocl.ToclException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out the shape of one record from its declaration, and describes it. Every class comes from that declaration,
 * and none from the bytes. One thread uses it.
 */
final class Shapes {
    private final StringBuilder description = new StringBuilder();
    private final Map<Class<?>, Components> records = new LinkedHashMap<>();

    /** A place for a value. Unless its type is primitive, a byte first says whether it is null. */
    private record Slot(Shape shape, boolean nullable) {
        void write(@Nullable Object value, Shape.Out out) throws ReflectiveOperationException {
            if (nullable) {
                out.room(1).put((byte) (value == null ? 0 : 1));
            }
            if (value != null) {
                shape.write(value, out);
            }
        }

        @Nullable
        Object read(Shape.In in) throws ReflectiveOperationException {
            return nullable && in.bytes.get() == 0 ? null : shape.read(in);
        }
    }

    /** A record. Its lists are filled after it is made, so that it can hold itself. */
    private record Components(Constructor<?> constructor, List<Method> accessors, List<Slot> slots) implements Shape {
        @Override
        public void write(Object value, Out out) throws ReflectiveOperationException {
            checkDepth(++out.depth);
            for (int i = 0; i < slots.size(); i++) {
                slots.get(i).write(accessors.get(i).invoke(value), out);
            }
            out.depth--;
        }

        @Override
        public Object read(In in) throws ReflectiveOperationException {
            checkDepth(++in.depth);
            @Nullable Object[] values = new Object[slots.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = slots.get(i).read(in);
            }
            in.depth--;
            try {
                return constructor.newInstance(values);
            } catch (InvocationTargetException e) {
                throw new ToclException(
                        "the constructor of " + constructor.getName() + " threw "
                                + Frames.oneLine(String.valueOf(e.getCause())),
                        e.getCause());
            }
        }

        private static void checkDepth(int depth) {
            if (depth > MAX_DEPTH) {
                throw new ToclException("records are nested more than " + MAX_DEPTH + " deep; use a list");
            }
        }
    }

    private record Constants(Class<?> type, Map<String, Object> byName) implements Shape {
        @Override
        public void write(Object value, Out out) throws ReflectiveOperationException {
            Scalars.STRING.write(((Enum<?>) value).name(), out);
        }

        @Override
        public Object read(In in) throws ReflectiveOperationException {
            String name = (String) Scalars.STRING.read(in);
            Object constant = byName.get(name);
            if (constant == null) {
                throw new ToclException(type.getName() + " has no constant '" + Frames.oneLine(name) + "' at this end");
            }
            return constant;
        }
    }

    private record Elements(Class<?> type, Slot element) implements Shape {
        @Override
        public void write(Object array, Out out) throws ReflectiveOperationException {
            int length = Array.getLength(array);
            out.putCount(length);
            for (int i = 0; i < length; i++) {
                element.write(Array.get(array, i), out);
            }
        }

        @Override
        public Object read(In in) throws ReflectiveOperationException {
            int length = in.count(1);
            Object array = Array.newInstance(type, length);
            for (int i = 0; i < length; i++) {
                Array.set(array, i, element.read(in));
            }
            return array;
        }
    }

    private record Items(boolean isSet, Slot item) implements Shape {
        @Override
        public void write(Object value, Out out) throws ReflectiveOperationException {
            Object[] items = ((Collection<?>) value).toArray(); // a concurrent one may change meanwhile
            out.putCount(items.length);
            for (Object each : items) {
                item.write(each, out);
            }
        }

        @Override
        public Object read(In in) throws ReflectiveOperationException {
            List<@Nullable Object> items = new ArrayList<>();
            for (int left = in.count(1); left > 0; left--) {
                items.add(item.read(in));
            }
            return isSet
                    ? Collections.unmodifiableSet(new LinkedHashSet<>(items))
                    : Collections.unmodifiableList(items);
        }
    }

    private record Pairs(Slot key, Slot value) implements Shape {
        @Override
        public void write(Object map, Out out) throws ReflectiveOperationException {
            List<Map.Entry<?, ?>> pairs = new ArrayList<>(((Map<?, ?>) map).entrySet());
            out.putCount(pairs.size());
            for (Map.Entry<?, ?> pair : pairs) {
                key.write(pair.getKey(), out);
                value.write(pair.getValue(), out);
            }
        }

        @Override
        public Object read(In in) throws ReflectiveOperationException {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int left = in.count(2); left > 0; left--) {
                map.put(key.read(in), value.read(in));
            }
            return Collections.unmodifiableMap(map);
        }
    }

    /** Returns the names and types of all components so far. It holds no name of a record or an enum. */
    String description() {
        return description.toString();
    }

    Shape ofRecord(Class<?> type) {
        Components known = records.get(type);
        if (known != null) {
            description.append('#').append(List.copyOf(records.keySet()).indexOf(type));
            return known;
        }
        RecordComponent[] components = type.getRecordComponents();
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            open(constructor, type);
            Components shape = new Components(constructor, new ArrayList<>(), new ArrayList<>());
            records.put(type, shape);
            description.append('(');
            for (RecordComponent component : components) {
                description.append(shape.slots().isEmpty() ? "" : ", ");
                shape.slots().add(slot(component.getGenericType(), type.getSimpleName() + "." + component.getName()));
                shape.accessors().add(component.getAccessor());
                open(shape.accessors().getLast(), type);
                description.append(' ').append(component.getName());
            }
            description.append(')');
            return shape;
        } catch (NoSuchMethodException e) {
            throw new ToclException(type.getName() + " lacks its canonical constructor; use Codec.of", e);
        }
    }

    private static void open(AccessibleObject member, Class<?> type) {
        if (!member.trySetAccessible()) {
            throw new ToclException(type.getName() + " is not accessible; add 'opens " + type.getPackageName()
                    + " to io.tocl.patterns' to its module");
        }
    }

    private Slot slot(Type type, String where) {
        Shape shape = switch (type) {
            case Class<?> plain -> ofClass(plain, where);
            case ParameterizedType generic -> ofGeneric(generic, where);
            default -> null;
        };
        if (shape == null) {
            throw new ToclException(
                    where + " has a " + type.getTypeName() + ", which a record's codec cannot carry; use"
                            + " primitives, strings, enums, records, arrays, List, Set and Map, or Codec.of");
        }
        return new Slot(shape, !(type instanceof Class<?> plain && plain.isPrimitive()));
    }

    private @Nullable Shape ofClass(Class<?> type, String where) {
        if (type.isRecord()) {
            return ofRecord(type);
        }
        if (type.isArray()) {
            Slot element = slot(type.componentType(), where);
            description.append("[]");
            Shape numbers = Scalars.ofNumbers(type.componentType());
            return numbers != null ? numbers : new Elements(type.componentType(), element);
        }
        description.append(type.isEnum() ? "enum" : type.getSimpleName());
        if (type.isEnum()) {
            Map<String, Object> byName = new HashMap<>();
            for (Object constant : type.getEnumConstants()) {
                byName.put(((Enum<?>) constant).name(), constant);
            }
            return new Constants(type, byName);
        }
        return type.equals(String.class) ? Scalars.STRING : Scalars.ofPrimitive(type);
    }

    private @Nullable Shape ofGeneric(ParameterizedType type, String where) {
        Class<?> raw = (Class<?>) type.getRawType();
        if (!List.of(List.class, Set.class, Map.class).contains(raw)) {
            return null;
        }
        description.append(raw.getSimpleName()).append('<');
        List<Slot> slots = new ArrayList<>();
        for (Type argument : type.getActualTypeArguments()) {
            description.append(slots.isEmpty() ? "" : ", ");
            slots.add(slot(argument, where));
        }
        description.append('>');
        return raw.equals(Map.class)
                ? new Pairs(slots.getFirst(), slots.getLast())
                : new Items(raw.equals(Set.class), slots.getFirst());
    }
}
