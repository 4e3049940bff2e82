package grin.source;

import grin.model.Requirement;

/** A short name, and the requirement that it stands for. The description may be empty. */
public record IndexEntry(String name, String description, Requirement requirement) {}
