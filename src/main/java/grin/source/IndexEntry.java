package grin.source;

import grin.model.Requirement;
import org.apiguardian.api.API;

/**
 * One entry of a package index: a short name that a user can install, and the requirement that it stands for. The
 * description may be empty.
 */
@API(status = API.Status.STABLE)
public record IndexEntry(String name, String description, Requirement requirement) {}
