import { RESULTS_CLASS, type PageResult } from '../data.js';
import './base.css';

const list = document.createElement('ul');
for (const element of document.querySelectorAll(`.${RESULTS_CLASS}`)) {
  for (const { id, status } of JSON.parse(element.textContent) as PageResult[]) {
    list.appendChild(document.createElement('li')).textContent = `${status}: ${id}`;
  }
}
document.getElementById('loading')?.replaceWith(list);
