/** An entity's claim on one of a pool's slots. It must not refer to the entity, or that could never be collected. */
export interface SlotClaim {
  readonly revision: { readonly count: number };
  /** The revision that its slot holds, or −1. */
  skinned: number;
  slot: number;
  /** How many copies and reads need it. */
  users: number;
  /** It is among those that the coming pass sees. */
  seen: boolean;
}

export const isCurrent = (claim: SlotClaim): boolean => claim.skinned === claim.revision.count;

/**
 * Who is in which of a pool's slots. Transform feedback writes every record of a range, so the entities of one
 * dispatch must lie side by side. Hence one keeps its slot only for as long as its pose stays.
 */
export class Slots {
  capacity = 0;
  #claims: (SlotClaim | undefined)[] = [];

  /** Leaves every slot free. */
  reset(capacity: number): void {
    for (const claim of this.#claims) if (claim) claim.skinned = -1;
    this.#claims = new Array<SlotClaim | undefined>((this.capacity = capacity)).fill(undefined);
  }

  fill(slot: number, claim: SlotClaim): void {
    this.#claims[(claim.slot = slot)] = claim;
    claim.skinned = claim.revision.count;
  }

  isFree(slot: number): boolean {
    const claim = this.#claims[slot];
    return !claim || claim.slot !== slot || !isCurrent(claim);
  }

  countFree(): number {
    let count = 0;
    for (let slot = 0; slot < this.capacity; slot++) if (this.isFree(slot)) count++;
    return count;
  }

  /** The first of that many free slots in a row, or −1. */
  findRun(length: number): number {
    for (let slot = 0, run = 0; slot < this.capacity; slot++) {
      run = this.isFree(slot) ? run + 1 : 0;
      if (run === length) return slot + 1 - length;
    }
    return -1;
  }

  /** How many runs the first `length` free slots make. */
  countRuns(length: number): number {
    let runs = 0;
    for (let slot = 0, left = length; slot < this.capacity && left > 0; slot++) {
      if (!this.isFree(slot)) continue;
      left--;
      if (slot === 0 || !this.isFree(slot - 1)) runs++;
    }
    return runs;
  }
}
