package grin.scene;

import grin.computer.Side;
import grin.peripheral.Position;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/** The six directions of the world. A computer faces one of the first four. */
@API(status = API.Status.INTERNAL)
public enum Direction {
    NORTH(0, 0, -1),
    EAST(1, 0, 0),
    SOUTH(0, 0, 1),
    WEST(-1, 0, 0),
    UP(0, 1, 0),
    DOWN(0, -1, 0);

    /** The directions that a computer can face, clockwise. */
    static final List<Direction> LEVEL = List.of(NORTH, EAST, SOUTH, WEST);

    private final int x;
    private final int y;
    private final int z;

    Direction(int x, int y, int z) {
        this.x = x;
        this.y = y;
        this.z = z;
    }

    /** Returns the block next to a position in this direction. */
    Position from(Position position) {
        return new Position(position.x() + x, position.y() + y, position.z() + z);
    }

    /** Returns where a side of a turtle points, when the turtle faces this way. */
    Direction toward(Side side) {
        return switch (side) {
            case TOP -> UP;
            case BOTTOM -> DOWN;
            case FRONT -> this;
            case RIGHT -> turned(1);
            case BACK -> turned(2);
            case LEFT -> turned(3);
        };
    }

    private Direction turned(int quarters) {
        return LEVEL.get((LEVEL.indexOf(this) + quarters) % LEVEL.size());
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
