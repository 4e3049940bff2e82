package grin.store;

import grin.archive.Tree;
import grin.model.Manifest;

/** The files of a package that is about to be installed. */
public record Incoming(Tree tree, Manifest manifest) {}
