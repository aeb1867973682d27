/** What a problem, a node or a solve may have, and an accelerator must have been made for. */
const FEATURES = [
  /** Groups are multisets; and at this node, an item has several copies left. */
  'demands',
  'copies',
  'order',
  'data',
  /** Rows beside the unit rows: constraints, cuts or decisions; and constraints over the blocks' variables. */
  'rows',
  'variable-constraints',
  /** Branching has fixed columns. */
  'fixed',
  'master-variables',
  'fractional',
  'certificate',
] as const;

export type Feature = (typeof FEATURES)[number];

const SETS = ['order', 'data', 'rows', 'variable-constraints', 'fixed'] as const;
const MULTISETS = [...SETS, 'demands', 'copies'] as const;
const WHOLE_GROUPS = [...MULTISETS, 'master-variables', 'certificate'] as const;

/**
 * The features under which each accelerator is valid. Under any other it is passed over, so a new feature turns off all
 * that has not heard of it.
 */
const VALID_UNDER = {
  /** A problem's own finish sees the duals of the items alone. */
  'own-finish': ['order', 'data', 'certificate'],
  /** The search over a list that has no LP, and a bit for each super-node. */
  'set-finish': ['certificate'],
  /** It takes a column that is used at least once for its reduced cost to count in full. */
  listing: WHOLE_GROUPS,
  'variable-elimination': WHOLE_GROUPS,
  /** Of the columns with one type and the same items, a list needs only the cheapest. */
  'cheapest-only': ['order', 'data', 'rows', 'fixed', 'demands', 'copies', 'master-variables'],
  dominance: ['order', 'data', 'rows', 'fixed', 'master-variables'],
  /** These search sets of columns, and give no value to a master variable. */
  'set-search': [...SETS, 'demands', 'certificate'],
  /** The checker cannot follow a MIP. */
  'list-mip': [...MULTISETS, 'master-variables'],
  neighborhood: ['data', 'rows', 'variable-constraints', 'fixed', 'demands', 'certificate'],
  greedy: [...MULTISETS, 'certificate'],
  subgradient: [...MULTISETS, 'certificate'],
  merging: [...MULTISETS, 'certificate'],
  splitting: ['order', 'data', 'demands', 'copies', 'certificate'],
  'count-search': ['order', 'data', 'demands', 'copies', 'certificate'],
  tidying: [...MULTISETS, 'certificate'],
  /** A problem's heuristics know nothing of fixed columns. */
  'problem-heuristics': [
    'order',
    'data',
    'rows',
    'variable-constraints',
    'demands',
    'copies',
    'master-variables',
    'fractional',
    'certificate',
  ],
  /** They hold if each copy of an item is in one whole group. */
  pairs: WHOLE_GROUPS,
  'subset-row-cuts': WHOLE_GROUPS,
  'rank-one-cuts': WHOLE_GROUPS,
  /** The checker of a certificate cannot follow a problem's own bound. */
  'problem-bounds': [...MULTISETS, 'master-variables', 'fractional'],
  certifying: WHOLE_GROUPS,
} as const satisfies Record<string, readonly Feature[]>;

/** The features that something has, as bits. */
export type Features = number;

export function featuresOf(has: Partial<Record<Feature, boolean>>): Features {
  return FEATURES.reduce((bits, feature, bit) => (has[feature] ? bits | (1 << bit) : bits), 0);
}

export function isValid(
  accelerator: keyof typeof VALID_UNDER,
  { features }: { readonly features: Features },
): boolean {
  const known: readonly Feature[] = VALID_UNDER[accelerator];
  return FEATURES.every((feature, bit) => !(features & (1 << bit)) || known.includes(feature));
}
