// The plug-in API. Built-in problems import from here alone, and index.ts offers all of it to everyone.
export { counted } from '../io/messages.js';
export { type Length, LENGTH_UNITS, lengthOf } from '../io/lengths.js';
export type { Awaitable, Control, Parallel } from '../model/control.js';
export { InputError, PluginError } from '../model/errors.js';
export type { Group, GroupType, Pair, Sense, Solution, Usage } from '../model/group.js';
export type {
  InputColumn,
  InputGraph,
  InputGrid,
  InputLine,
  InputRecords,
  InputSource,
  InputTable,
  InstanceOptions,
} from '../model/input.js';
export type { LinearModel, Term, Variable, VariableOptions } from '../model/linear-model.js';
export { createRandom, type Random } from '../model/random.js';
export type { Constraint, MasterVariableDefinition, Quantity, VariableDefinition } from '../model/rules.js';
export { checkMembers } from '../model/schema.js';
export { sharedBuffer } from '../platform/memory.js';
export { defineModel, defineOracle, defineProblem, defineSearchProblem } from './define.js';
export type {
  BlockModel,
  BlockOptions,
  CompactModel,
  ModelDefinition,
  ModelPart,
  Flag,
  FlagValues,
  InstanceGenerator,
  Part,
  Presolved,
  Problem,
  ProblemDefinition,
  ProblemFactory,
  SearchProblemDefinition,
  SolutionFormat,
} from './definition.js';
export type {
  BlockOracle,
  BlockOracleAnswer,
  BlockRequest,
  BlockRow,
  RequestedBlock,
} from '../pricing/block-oracle.js';
export type { Finish, FinishContext, FinishNode, ListRequest } from './finish.js';
export type { BranchingSum, FractionalRequest } from './fractional.js';
export type {
  Bounder,
  BoundRequest,
  DualRequest,
  Heuristic,
  HeuristicRequest,
  Relaxation,
} from './heuristic.js';
export type { Facts, Noun, Picture, Presentation, Sheet, SolutionTable } from './presentation.js';
export type {
  Contracted,
  EnumerationRequest,
  Oracle,
  OracleSession,
  PricedGroup,
  PricingAnswer,
  PricingModel,
  PricingModelParts,
  PricingRequest,
  PricingSpace,
  SubsetCut,
} from '../pricing/oracle.js';
export { type GroupSearch, type GroupSink, searchOracle } from '../pricing/search-oracle.js';
export { type Knapsack, knapsackOracle } from '../pricing/oracles/knapsack/oracle.js';
export { listOracle } from '../pricing/oracles/list.js';
export { mipOracle } from '../pricing/oracles/mip.js';
export { programOracle } from '../pricing/oracles/program/oracle.js';
export type { ProgramOracleOptions } from '../pricing/oracles/program/program.js';
export type { PathArc, PathGraph, PathResource, PathVertex } from '../pricing/oracles/paths/graph.js';
export { type PathModel, pathModel, type PathModelOptions } from '../pricing/oracles/paths/model.js';
export type { NodeContext, NodeOutcome, SearchNode } from '../tree/search.js';
export type { VerifyRequest } from '../verify/rules.js';
