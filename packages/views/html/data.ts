/** What the report writes into the page, and the page's script reads back. */
import type { TestResult } from '../../../shared/model/events.js';

/** The class of the inert elements that each hold a JSON array of `PageResult`. */
export const RESULTS_CLASS = 'results';

/** The id of the inert element that holds the run's notes, as a JSON array of strings. */
export const NOTES_ID = 'notes';

export interface TextAttachment {
  readonly name: string;
  readonly attempt?: number;
  readonly text: string;
  /** If the text names a file that was there: its path from the page's folder, with `/`. */
  readonly nearby?: string;
}

/** The bytes lie apart, in base64, so that the page decodes only those that it shows. */
export interface StoredAttachment {
  readonly name: string;
  readonly attempt?: number;
  readonly mimeType: string;
  readonly elementId: string;
}

export type PageAttachment = TextAttachment | StoredAttachment;

export interface PagePlace {
  /** What the test is listed under: its file, or if it has none its outermost suite. */
  readonly group: string;
  /** The titles below the group. */
  readonly titles: readonly string[];
  readonly line?: number;
  /** Its package and project. */
  readonly qualifiers?: readonly string[];
}

export interface PageResult extends Pick<
  TestResult,
  'id' | 'route' | 'status' | 'detail' | 'flaky' | 'tags' | 'start' | 'stop' | 'attempts'
> {
  readonly place?: PagePlace;
  /** For a failure that is no test's and has no place: what happened, to show in place of its id. */
  readonly title?: string;
  /** For a failure, known or not: the line that names its error. */
  readonly headline?: string;
  /** Failures with the same error have the same number. */
  readonly cause?: number;
  /** testr adds its own worker tag to that of a stream, and then both together name the worker. */
  readonly worker?: string;
  readonly attachments?: readonly PageAttachment[];
  /** The whole times of groups that are over, in milliseconds. */
  readonly timings?: readonly (readonly [group: string, duration: number])[];
}
