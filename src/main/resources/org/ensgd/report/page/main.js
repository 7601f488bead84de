// Starts the page.

function listenToWindow() {
  const redraw = () => {
    charts.forEach(chart => chart.draw());
    // How many axes and columns fit depends on the width.
    if (data.groups.length) drawPlots();
  };
  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) requestAnimationFrame(redraw);
    width = document.body.clientWidth;
  }).observe(document.body);
  matchMedia('screen and (prefers-color-scheme: dark)').addEventListener('change', redraw);
  addEventListener('scroll', () => document.activeElement.closest('.chart, .heat') || hideTip());
  document.addEventListener('click', event => {
    const {target} = event;
    if (target.dataset?.trial) reveal(target.dataset.trial);
    // In a notebook's frame, following the link would load the notebook.
    if (target.matches('nav a') && window.top !== window) {
      event.preventDefault();
      byId(target.getAttribute('href').slice(1)).scrollIntoView();
    }
  });
}

readData(document).then(read => {
  data = read;
  listenToControls();
  listenToWindow();
  change(rememberedView());
  if ('live' in document.body.dataset) {
    byId('running').hidden = false;
    follow();
  }
}).catch(error => {
  Object.assign(byId('trouble'), {
    hidden: false, textContent: `The ranking and the plots need a browser from 2023 or later (${error}).`,
  });
  throw error;
});
