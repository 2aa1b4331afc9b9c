/** What the report writes into the page, and the page's script reads back. */
import type { TestResult } from '../../../../shared/model/events.js';

/** The class of the inert elements that each hold a JSON array of `PageResult`. */
export const RESULTS_CLASS = 'results';

export interface TextAttachment {
  readonly name: string;
  readonly text: string;
}

/** The bytes lie apart, in base64, so that the page decodes only those that it shows. */
export interface StoredAttachment {
  readonly name: string;
  readonly mimeType: string;
  readonly elementId: string;
}

export type PageAttachment = TextAttachment | StoredAttachment;

export interface PageResult extends Pick<
  TestResult,
  'id' | 'route' | 'status' | 'tags' | 'start' | 'stop'
> {
  /** testr adds its own worker tag to that of a stream, and then both together name the worker. */
  readonly worker?: string;
  readonly attachments?: readonly PageAttachment[];
}
