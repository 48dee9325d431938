package runtimecheck;

import java.lang.reflect.RecordComponent;
import java.util.*;

/** Writes records, collections and plain values as JSON. */
class Json {
    static String of(Object o) {
        if (o instanceof String text) return quoted(text);
        if (o instanceof Collection<?> items) return items.stream().map(Json::of).toList().toString();
        if (!(o instanceof Record)) return String.valueOf(o);
        StringJoiner json = new StringJoiner(",", "{", "}");
        for (RecordComponent part : o.getClass().getRecordComponents()) {
            try {
                json.add(quoted(part.getName()) + ":" + of(part.getAccessor().invoke(o)));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
        return json.toString();
    }

    private static String quoted(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            json.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
        }
        return json + "\"";
    }
}
