export function priceLabel(cents) {
  return `€${(cents / 100).toFixed(2)}`;
}
