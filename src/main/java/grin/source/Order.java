package grin.source;

/**
 * The name that {@link FetchRequest} had in 2.0.0. It exists only because it is part of the released signature of
 * {@link StaticSource#fetch(Order)}. New code uses {@link FetchRequest}.
 */
record Order(FetchRequest request) {}
