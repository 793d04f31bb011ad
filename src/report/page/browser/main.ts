import type { PageData } from '../../graph/model.js';
import { Canvas } from './canvas.js';
import { Catalog } from './catalog.js';
import { details } from './details.js';
import { html } from './dom.js';
import { Sidebar } from './sidebar.js';
import { Store } from './state.js';
import { timeline } from './timeline.js';
import { bindKeys, searchBox, toolbar, zoomControls } from './toolbar.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const store = new Store(new Catalog(data));
const sidebar = new Sidebar(store);
const canvas = new Canvas(store);
const search = searchBox(store, sidebar);

document.body.append(
  toolbar(store),
  html('nav', { id: 'sidebar' }, [search, sidebar.element]),
  details(store),
  html('main', {}, [canvas.element, zoomControls(canvas)]),
  timeline(store),
);
bindKeys(store, canvas, search);
