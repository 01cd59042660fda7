// Copies made by `with` can form a chain of any length. A container's *level* is its place in the
// chain. So that a look-up need not walk all of it, each link also points further up: level 12 to
// level 8, level 8 to level 0, and so on. Any level is then a logarithmic number of steps away.

/** One value for each container in a chain of copies, seen from the last of them. */
export class Ancestry<T> {
  readonly value: T;
  /** 0 for the first container, 1 for a copy of that, and so on. */
  readonly level: number;
  readonly parent: Ancestry<T> | undefined;
  /** The ancestor whose level is `level` with its lowest set bit cleared: 8 for level 12. */
  readonly skip: Ancestry<T> | undefined;

  constructor(value: T, parent: Ancestry<T> | undefined) {
    this.value = value;
    this.level = parent ? parent.level + 1 : 0;
    this.parent = parent;
    this.skip = parent && ancestorAt(parent, this.level & (this.level - 1));
  }

  at(level: number): T {
    return ancestorAt(this, level).value;
  }
}

function ancestorAt<T>(start: Ancestry<T>, level: number): Ancestry<T> {
  let link = start;
  while (link.parent && link.skip && link.level > level) {
    link = link.skip.level >= level ? link.skip : link.parent;
  }
  return link;
}
