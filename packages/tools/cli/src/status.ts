/** How the command ends. A guest's own exit code is passed on instead, where it has one. */
export enum Status {
  Success = 0,
  BadInput = 1,
  BadUsage = 2,
  GuestFault = 3,
  BudgetSpent = 4,
  /** A fault in the command itself, as `EX_SOFTWARE` in sysexits.h. */
  InternalError = 70,
}
