export function priceInCents(net, taxRate) {
  return Math.round(net * (1 + taxRate));
}
