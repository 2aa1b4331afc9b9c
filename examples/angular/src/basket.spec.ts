import { TestBed } from '@angular/core/testing';
import { Basket } from './basket';

async function totalAfter(clicks: number) {
  const fixture = TestBed.createComponent(Basket);
  const element: HTMLElement = fixture.nativeElement;
  for (let n = 0; n < clicks; n++) element.querySelector('button')?.click();
  await fixture.whenStable();
  return element.querySelector('output')?.textContent;
}

describe('Basket', () => {
  it('starts empty', async () => {
    expect(await totalAfter(0)).toBe('€0.00');
  });

  it('adds up', async () => {
    expect(await totalAfter(2)).toBe('€5.00');
  });
});
