package grin.store;

import grin.archive.Tree;
import grin.model.Manifest;
import org.apiguardian.api.API;

/** The files and manifest of a package that has been fetched and is about to be installed. */
@API(status = API.Status.INTERNAL)
public record Incoming(Tree tree, Manifest manifest) {}
