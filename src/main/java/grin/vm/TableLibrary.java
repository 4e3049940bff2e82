package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's {@code table} library, with the older functions that the game keeps. Each constant is the function
 * of the same name. As in Lua 5.3, the functions on lists respect metamethods.
 */
enum TableLibrary implements Builtin.Function {
    CONCAT,
    FOREACH,
    FOREACHI,
    GETN,
    INSERT,
    MAXN,
    MOVE,
    PACK,
    REMOVE,
    SORT,
    UNPACK;

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case CONCAT -> concat(ListAccessor.of(state, args.get(1)), args);
            case FOREACH -> forEach(state, args.table(1), args.function(2));
            case FOREACHI -> forEachIndex(state, ListAccessor.of(state, args.get(1)), args.function(2));
            case GETN -> LuaValue.valueOf(args.table(1).rawlen());
            case INSERT -> insert(ListAccessor.of(state, args.get(1)), args);
            case MAXN -> highestKey(args.table(1));
            case MOVE -> move(state, args);
            case PACK -> {
                Table packed = new Table(args.count(), 1).with("n", LuaValue.valueOf(args.count()));
                packed.setList(0, args.from(1));
                yield packed;
            }
            case REMOVE -> remove(ListAccessor.of(state, args.get(1)), args);
            case SORT -> {
                ListAccessor list = ListAccessor.of(state, args.get(1));
                new HeapSorter(state, args.has(2) ? args.function(2) : NIL).sort(list);
                yield NONE;
            }
            case UNPACK -> unpack(new ListAccessor(state, args.get(1)), args);
        };
    }

    private static LuaValue concat(ListAccessor list, BuiltinParameters args) {
        LuaString separator = args.string(2, LuaValue.EMPTYSTRING);
        int first = args.integer(3, 1);
        int last = args.has(4) ? args.integer(4) : list.length();
        ByteBuilder out = new ByteBuilder();
        for (long i = first; i <= last; i++) {
            out.add(BuiltinParameters.text(list.get((int) i)));
            if (i < last) {
                out.add(separator);
            }
        }
        return out.build();
    }

    private static LuaValue forEach(LuaState state, LuaTable table, LuaValue function) {
        for (Varargs entry = table.next(NIL); !entry.arg1().isnil(); entry = table.next(entry.arg1())) {
            LuaValue result = state.call(function, LuaValue.varargsOf(entry.arg1(), entry.arg(2)))
                    .arg1();
            if (!result.isnil()) {
                return result;
            }
        }
        return NIL;
    }

    private static LuaValue forEachIndex(LuaState state, ListAccessor list, LuaValue function) {
        int length = list.length();
        for (int i = 0; i < length; i++) {
            LuaValue result = state.call(function, LuaValue.varargsOf(LuaValue.valueOf(i + 1), list.get(i + 1)))
                    .arg1();
            if (!result.isnil()) {
                return result;
            }
        }
        return NIL;
    }

    private static Varargs insert(ListAccessor list, BuiltinParameters args) {
        if (args.count() != 2 && args.count() != 3) {
            throw new LuaFailure("wrong number of arguments to \"insert\"");
        }
        int end = list.length() + 1;
        int position = args.count() == 2 ? end : args.integer(2);
        for (int i = end; i > position; i--) {
            list.set(i, list.get(i - 1));
        }
        list.set(position, args.get(args.count()));
        return NONE;
    }

    private static Varargs remove(ListAccessor list, BuiltinParameters args) {
        int length = list.length();
        int position = args.integer(2, length);
        if (position > length) {
            return NONE;
        }
        LuaValue removed = list.get(position);
        for (int i = position; i < length; i++) {
            list.set(i, list.get(i + 1));
        }
        list.set(length, NIL);
        return removed;
    }

    private static LuaValue highestKey(LuaTable table) {
        double highest = 0;
        for (LuaValue key = table.next(NIL).arg1();
                !key.isnil();
                key = table.next(key).arg1()) {
            if (key instanceof LuaNumber) {
                highest = Math.max(highest, key.todouble());
            }
        }
        return LuaValue.valueOf(highest);
    }

    private static LuaValue move(LuaState state, BuiltinParameters args) {
        ListAccessor source = ListAccessor.of(state, args.get(1));
        int first = args.integer(2);
        int last = args.integer(3);
        int to = args.integer(4);
        LuaValue destination = args.get(args.has(5) ? 5 : 1);
        ListAccessor target = ListAccessor.of(state, destination);
        long count = (long) last - first + 1;
        if (count > Integer.MAX_VALUE) {
            throw Args.bad(3, "too many elements to move");
        } else if (to + count - 1 > Integer.MAX_VALUE) {
            throw Args.bad(4, "destination wrap around");
        }
        boolean backwards = to > first && to <= last && destination.raweq(args.get(1));
        for (long done = 0; done < count; done++) {
            int offset = (int) (backwards ? count - 1 - done : done);
            target.set(to + offset, source.get(first + offset));
        }
        return destination;
    }

    private static Varargs unpack(ListAccessor list, BuiltinParameters args) {
        int first = args.integer(2, 1);
        long count = (long) (args.has(3) ? args.integer(3) : list.length()) - first + 1;
        if (count > Tuple.MAX_SIZE) {
            throw new LuaFailure("too many results to unpack");
        }
        LuaValue[] values = new LuaValue[(int) Math.max(count, 0)];
        for (int i = 0; i < values.length; i++) {
            values[i] = list.get(first + i);
        }
        return new Tuple(values, 0);
    }
}
