import { bootstrapApplication } from '@angular/platform-browser';
import { Basket } from './basket';

void bootstrapApplication(Basket);
