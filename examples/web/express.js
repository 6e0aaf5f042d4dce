'use strict';
// node examples/web/express.js [port]
const express = require('express');
const { middleware } = require('uagraph/web');

const app = express();
app.use(middleware({ vary: true }));
app.get('/', (req, res) => res.json(req.device));

const server = app.listen(process.argv[2] ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
