import { distance } from 'fastest-levenshtein';

const MAX_CHOICES_LISTED = 12;

/** The mend for a name that is not among `choices`: the nearest one, or else a list of them. */
export function suggest(name: string, choices: readonly string[]): string {
  const typed = name.toLowerCase().slice(0, 200);
  const ranked = choices
    .map((choice) => ({ choice, edits: distance(typed, choice.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  const nearest =
    ranked.find(({ edits }) => edits <= Math.max(1, typed.length * 0.4)) ??
    ranked.find(({ choice }) => typed.length > 2 && choice.toLowerCase().includes(typed));
  if (nearest) return `Did you mean "${nearest.choice}"?`;
  if (choices.length === 0) return 'There is nothing to choose from.';
  const rest = choices.length - MAX_CHOICES_LISTED;
  const listed = choices.slice(0, MAX_CHOICES_LISTED).join(', ');
  return `Choose from: ${listed}${rest > 0 ? ` and ${rest} more` : ''}.`;
}
