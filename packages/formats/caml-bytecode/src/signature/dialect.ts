/** How one release lays out the records of a signature, and how it prints them. */
export interface Dialect {
  /** A functor holds an optional parameter, and not a name and an optional type. */
  hasFunctorParameters: boolean;
  /** A type's declaration has one more field, before its attributes. */
  hasSeparability: boolean;
  /** `!'a` marks an injective parameter. */
  hasInjectivity: boolean;
  /** A variant type says itself whether it is unboxed, and a package's constraints are pairs. */
  hasVariantRepresentation: boolean;
  /** The type of a module is printed in a box of its own. */
  boxesModuleTypes: boolean;
  /** A row has one field fewer, a class has a table of methods, and an alias reserves no name. */
  hasAbstractTypeNodes: boolean;
  /** The declaration of a class type has one more field, before its variances. */
  hasHashType: boolean;
  /** `t/2` is the second `t` outwards from where it is used, and not the second to be mentioned. */
  numbersByDistance: boolean;
  /** The kind of an abstract type has an argument, which moves the other kinds' tags. */
  hasTypeOrigin: boolean;
  /** A keyword may be a name, as in `\#type`. */
  hasRawIdentifiers: boolean;
  /** A functor's type is printed without the keyword `functor`, and a name may be UTF-8. */
  hasShortFunctors: boolean;
}

/** The versions in the magic of a `.cmi` file. */
enum Version {
  V4_08 = 25,
  V4_10 = 27,
  V4_11 = 28,
  V4_12 = 29,
  V4_13 = 30,
  V4_14 = 31,
  V5_1 = 33,
  V5_2 = 34,
  V5_3 = 35,
}

/** Undefined for a release whose records are not known. */
export function dialectOf(version: Version): Dialect | undefined {
  if (version < Version.V4_08 || version > Version.V5_3) return undefined;
  return {
    hasFunctorParameters: version >= Version.V4_10,
    hasSeparability: version >= Version.V4_11,
    hasInjectivity: version >= Version.V4_12,
    hasVariantRepresentation: version >= Version.V4_13,
    boxesModuleTypes: version >= Version.V4_13,
    hasAbstractTypeNodes: version >= Version.V4_14,
    hasHashType: version >= Version.V5_1,
    numbersByDistance: version >= Version.V5_1,
    hasTypeOrigin: version >= Version.V5_2,
    hasRawIdentifiers: version >= Version.V5_2,
    hasShortFunctors: version >= Version.V5_3,
  };
}
