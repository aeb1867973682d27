// In a browser, this stands for each module that needs Node. Whoever imports one asks `isNode` first.
export {};
