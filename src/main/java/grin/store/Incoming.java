package grin.store;

import grin.archive.Tree;
import grin.model.Manifest;
import org.apiguardian.api.API;

/** The files of a package that is about to be installed. */
@API(status = API.Status.INTERNAL)
public record Incoming(Tree tree, Manifest manifest) {}
