# Next.js's bundler and the npm scripts here need a node_modules folder.
nodeLinker: node-modules
