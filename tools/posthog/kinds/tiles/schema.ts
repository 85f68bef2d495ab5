import * as z from 'zod';
import { filtersSchema } from '../../queries/index.js';
import { trimmed } from '../../support/words.js';
import { limitedText, slug } from '../common.js';

export const COLUMNS = 12;

const layout = z
  .strictObject({
    x: z
      .int()
      .min(0)
      .max(COLUMNS - 1)
      .optional()
      .describe('The column, from 0. Goes with y.'),
    y: z.int().min(0).optional().describe('The row, from 0. Goes with x.'),
    w: z.int().min(1).max(COLUMNS).optional().describe('The width, out of 12 columns.'),
    h: z.int().min(1).optional().describe('The height in rows.'),
  })
  .describe('Size and place. What is left out is up to the UI.');

const look = {
  color: limitedText(400).optional().describe('The app knows white, black, blue, green and purple.'),
  layout: layout.optional(),
  transparent_background: z.boolean().optional().describe('Draw the tile without its card.'),
};

const insightLook = {
  ...look,
  filters: filtersSchema.optional().describe("Overrides the dashboard's filters for this tile."),
  show_description: z.boolean().optional().describe("false hides the insight's description."),
};

const body = limitedText(4000).refine(
  (text) => trimmed(text) !== '',
  'A text tile cannot be blank. Remove it or give it text.',
);

export const tileSchema = z.union([
  z.strictObject({ insight: slug.describe("An insight's slug."), ...insightLook }),
  z.strictObject({ text: body.describe('Markdown.'), ...look }),
  z.strictObject({
    insight_id: z.int().positive().describe('The id of an insight that no spec here manages.'),
    ...insightLook,
  }),
]);

export type TileSpec = z.output<typeof tileSchema>;
export type Layout = z.output<typeof layout>;
export type Box = Required<Layout>;
