package grin.peripheral;

import org.apiguardian.api.API;

/** The coordinates of a block. As in the game, x grows to the east, y upwards, and z to the south. */
@API(status = API.Status.STABLE)
public record Position(int x, int y, int z) {
    /** The height of the world's lowest block. */
    public static final int LOWEST = -64;

    /** The height of the world's highest block. */
    public static final int HIGHEST = 319;

    public double distanceTo(Position other) {
        double east = (double) x - other.x;
        double up = (double) y - other.y;
        double south = (double) z - other.z;
        return Math.sqrt(east * east + up * up + south * south);
    }

    /** Spreads the coordinates wider than a record would, since the blocks of a world are all close together. */
    @Override
    public int hashCode() {
        return (x * 92_821 + z) * 389 + y;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Position that && x == that.x && y == that.y && z == that.z;
    }

    @Override
    public String toString() {
        return "[" + x + ", " + y + ", " + z + "]";
    }
}
