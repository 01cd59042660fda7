export class Store {}
export class MemoryStore extends Store {
  #items = ['real'];
  list(extra) {
    return [...this.#items, extra];
  }
}
export class Shop {
  constructor(store) {
    this.store = store;
  }
  arrow = () => this.store.list('arrow');
  call() {
    return 'called';
  }
}
