/** Compiles only when `Actual` is exactly `Expected`, so an `any` does not pass. */
export declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...same: (<T>() => T extends Actual ? 1 : 2) extends <T>() => T extends Expected ? 1 : 2
    ? []
    : [notTheSameAs: Expected]
) => void;

export interface Parcel {
  to: string;
}

export declare const parcel: Parcel;
