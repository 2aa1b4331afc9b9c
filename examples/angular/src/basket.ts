import { Component, computed, signal } from '@angular/core';
import { formatPrice } from './price';

@Component({
  selector: 'shop-basket',
  template: '<button (click)="add()">Add</button><output>{{ total() }}</output>',
})
export class Basket {
  private readonly count = signal(0);
  protected readonly total = computed(() => formatPrice(this.count() * 250));

  protected add(): void {
    this.count.update((count) => count + 1);
  }
}
